package org.gantryris.dicom.services.web;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gantryris.dicom.services.mpps.Mpps;
import org.gantryris.dicom.services.worklist.WebQuery;
import org.gantryris.dicom.services.worklist.WorklistQueries;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.site.SiteStore;

/** Reads the query parameters of PS3.18 8.3 for the worklist and for performed steps. */
@ApplicationScoped
public class DicomWeb {
    private static final String INCLUDE = "includefield";

    @Inject
    private SiteStore sites;

    @Inject
    private WorklistQueries worklist;

    @Inject
    private Mpps mpps;

    public WorklistQueries.Result search(Map<String, String[]> parameters) throws DimseException {
        WebQuery query = new WebQuery();
        for (String path : included(parameters)) {
            query.include(path);
        }
        for (Map.Entry<String, String[]> key : parameters.entrySet()) {
            if (!Set.of(INCLUDE, "fuzzymatching", "offset", "limit", "accept", "charset")
                    .contains(key.getKey())) {
                query.match(key.getKey(), List.of(key.getValue()));
            }
        }
        int most = WebQuery.CALLER.options().matchLimit();
        return worklist.search(
                query.identifier(),
                sites.current(),
                WebQuery.CALLER,
                count(parameters, "offset", 0),
                Math.min(most, count(parameters, "limit", most)));
    }

    public void create(String uid, DataSet attributes, String user) throws DimseException {
        mpps.create(uid, attributes, sites.current(), user);
    }

    public void update(String uid, DataSet modifications, String user) throws DimseException {
        mpps.update(uid, modifications, sites.current(), user);
    }

    public DataSet retrieve(String uid, Map<String, String[]> parameters) throws DimseException {
        List<String> names = included(parameters);
        List<Integer> tags = new ArrayList<>();
        for (String name : names.contains("all") ? List.<String>of() : names) {
            // Sequences come whole, so only the top of a path counts.
            tags.add(WebQuery.tag(name.split("\\.", 2)[0]));
        }
        return mpps.retrieve(uid, tags);
    }

    private static List<String> included(Map<String, String[]> parameters) {
        return Arrays.stream(parameters.getOrDefault(INCLUDE, new String[0]))
                .flatMap(list -> Arrays.stream(list.split(",", -1)))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    private static int count(Map<String, String[]> parameters, String name, int otherwise) throws DimseException {
        String[] given = parameters.get(name);
        if (given != null && !given[0].matches("\\d{1,9}")) {
            throw bad(name + " must be a whole number");
        }
        return given == null ? otherwise : Integer.parseInt(given[0]);
    }

    private static DimseException bad(String what) {
        return new DimseException(Status.IDENTIFIER_DOES_NOT_MATCH_SOP_CLASS, what);
    }
}
