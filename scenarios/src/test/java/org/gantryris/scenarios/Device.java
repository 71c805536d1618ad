package org.gantryris.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gantryris.access.Actor;
import org.gantryris.dicom.services.events.DetachedObjects;
import org.gantryris.dicom.services.mpps.Mpps;
import org.gantryris.dicom.services.notices.NoticeServices;
import org.gantryris.dicom.services.reports.ReportQueries;
import org.gantryris.dicom.services.worklist.WorklistQueries;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.DicomService;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Request;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;

/** A station or peer that calls the DICOM services as an association would, without one. */
public final class Device {
    private static final String MPPS = Uid.MODALITY_PERFORMED_PROCEDURE_STEP;

    private final ExamScenario scenario;
    private final String aeTitle;

    Device(ExamScenario scenario, String aeTitle) {
        this.scenario = scenario;
        this.aeTitle = aeTitle;
    }

    /** The final response, and those of a C-FIND's matches before it. */
    public record Reply(Response last, List<Response> pending) {
        public int status() {
            return last.status();
        }

        public String comment() {
            return last.command().getString(Tag.ERROR_COMMENT, "");
        }

        public DataSet data() {
            return last.dataSet();
        }

        public Reply succeeded() {
            assertThat(status()).as(comment()).isZero();
            return this;
        }

        public List<Integer> statuses() {
            return Stream.concat(pending.stream(), Stream.of(last))
                    .map(Response::status)
                    .toList();
        }

        /** Those of a query that must have succeeded. */
        public List<DataSet> matches() {
            return succeeded().pending.stream().map(Response::dataSet).toList();
        }

        public DataSet only() {
            assertThat(matches()).hasSize(1);
            return matches().get(0);
        }

        public List<String> values(int tag) {
            return matches().stream().map(match -> match.getString(tag, "")).toList();
        }
    }

    private interface Operation {
        Response on(DicomService service) throws DimseException;
    }

    /** A null UID is left out. */
    public Reply create(String uid, DataSet attributes) {
        return create(MPPS, uid, attributes);
    }

    public Reply create(String sopClass, String uid, DataSet attributes) {
        return call(sopClass, service -> service.create(request(sopClass, uid, attributes)));
    }

    public Reply set(String uid, DataSet modifications) {
        return call(MPPS, service -> service.set(request(MPPS, uid, modifications)));
    }

    public Reply get(String sopClass, String uid, Integer... tags) {
        return call(sopClass, service -> service.get(new Request(sopClass, uid, 0, List.of(tags), new DataSet())));
    }

    public Reply store(String sopClass, String uid, DataSet dataSet) {
        return call(sopClass, service -> service.store(request(sopClass, uid, dataSet)));
    }

    public Reply find(String sopClass, DataSet keys) {
        List<Response> pending = new ArrayList<>();
        Reply end = call(sopClass, service -> {
            service.find(
                    request(sopClass, null, keys),
                    (match, unsupported) -> pending.add(Response.of(unsupported ? 0xFF01 : 0xFF00, null, match)));
            return Response.success();
        });
        return new Reply(end.last(), pending);
    }

    /** Each key is a path of keywords with dots between them, and perhaps an equals sign and a value. */
    public Reply worklist(String... keys) {
        DataSet identifier = new DataSet();
        for (String key : keys) {
            String[] parts = key.split("=", 2);
            put(identifier, parts[0], parts.length == 1 ? "" : parts[1]);
        }
        return find(Uid.MODALITY_WORKLIST_FIND, identifier);
    }

    private static void put(DataSet level, String path, String value) {
        String[] parts = path.split("\\.", 2);
        int tag = Dictionary.tag(parts[0]).orElseThrow();
        if (parts.length == 2) {
            DataSet item = level.hasValue(tag) ? level.getItem(tag) : new DataSet();
            put(item, parts[1], value);
            level.setSequence(tag, List.of(item));
        } else if (value.isEmpty()) {
            level.setEmpty(tag);
        } else {
            level.setString(tag, value);
        }
    }

    private static Request request(String sopClass, String uid, DataSet data) {
        return new Request(sopClass, uid, 0, List.of(), data);
    }

    private Reply call(String sopClass, Operation operation) {
        DicomService service = services().get(sopClass);
        return new Reply(
                scenario.as(Actor.device(aeTitle, "127.0.0.1"), () -> {
                    try {
                        return operation.on(service);
                    } catch (DimseException refusal) {
                        return refusal.toResponse();
                    }
                }),
                List.of());
    }

    private Map<String, DicomService> services() {
        Site site = scenario.site();
        DicomPeer peer = site.knownCaller(aeTitle).orElseThrow();
        Mpps mpps = scenario.bean(Mpps.class);
        Map<String, DicomService> services = new HashMap<>();
        services.put(MPPS, mpps.serviceFor(site, peer));
        services.put(Uid.MODALITY_PERFORMED_PROCEDURE_STEP_RETRIEVE, mpps.retrieveServiceFor(peer));
        services.put(
                Uid.MODALITY_WORKLIST_FIND, scenario.bean(WorklistQueries.class).serviceFor(site, peer));
        services.putAll(scenario.bean(NoticeServices.class).servicesFor(site, peer));
        services.putAll(scenario.bean(ReportQueries.class).servicesFor(site, peer));
        services.putAll(scenario.bean(DetachedObjects.class).servicesFor(site, peer));
        return services;
    }
}
