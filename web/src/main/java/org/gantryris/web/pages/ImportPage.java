package org.gantryris.web.pages;

import static java.util.Objects.requireNonNullElse;

import jakarta.annotation.PostConstruct;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Permission;
import org.gantryris.common.TextFiles;
import org.gantryris.site.Checklist;
import org.gantryris.site.SetUp;
import org.gantryris.site.SiteStore;
import org.gantryris.site.file.CatalogueColumns;
import org.gantryris.site.file.CatalogueCsv;
import org.gantryris.site.file.Section;
import org.gantryris.web.faces.Address;
import org.jspecify.annotations.Nullable;

/** Reads a catalogue from CSV, shows what it would do, and then does it. */
@Named
@ViewScoped
public class ImportPage implements Serializable {
    private static final long serialVersionUID = 1L;

    @Inject
    private SetUp setUp;

    @Inject
    private CurrentUser user;

    @Inject
    private SiteStore sites;

    private transient jakarta.servlet.http.@Nullable Part file;
    private byte[] content = {};
    private final HashMap<String, String> assigned = new HashMap<>();
    private String encoding = "";
    private transient @Nullable CatalogueCsv catalogue;
    private transient List<List<String>> rows = List.of();

    @PostConstruct
    void check() {
        user.require(Permission.OPERATE);
    }

    /** What a user assigned holds for the next file too, which is mostly the same one put right. */
    public void preview() throws IOException {
        if (file != null) {
            try (InputStream bytes = file.getInputStream()) {
                content = bytes.readNBytes(CatalogueCsv.MAX_BYTES + 1);
            }
            readAgain();
        }
    }

    public void readAgain() {
        catalogue = new CatalogueCsv(
                content, encoding.isEmpty() ? null : TextFiles.encoding(encoding), new CatalogueColumns(assigned));
        catalogue.columns().forEach(column -> assigned.put(column.heading(), column.key()));
        Map<String, Map<String, Object>> known = setUp.entries(Section.PROCEDURES);
        rows = catalogue.procedures(known).stream()
                .map(procedure -> Stream.of(
                                Stream.of(known.containsKey(procedure.code()) ? "Replaces" : "New"),
                                SetUpPage.row(procedure).stream(),
                                Stream.of(
                                        Checklist.withoutStation(procedure, sites.current())
                                                        .isPresent()
                                                ? "No station can do it"
                                                : ""))
                        .flatMap(cells -> cells)
                        .toList())
                .toList();
    }

    /** Only what the user has seen is imported. */
    public void apply() {
        List<List<String>> shown = rows;
        readAgain();
        if (catalogue != null && catalogue.errors().isEmpty() && rows.equals(shown)) {
            setUp.importCatalogue(catalogue);
            Address.go("/setup.xhtml?section=" + Section.PROCEDURES.key());
        }
    }

    public jakarta.servlet.http.@Nullable Part getFile() {
        return file;
    }

    public void setFile(jakarta.servlet.http.@Nullable Part file) {
        this.file = file;
    }

    public @Nullable CatalogueCsv getCatalogue() {
        return catalogue;
    }

    public List<List<String>> getRows() {
        return rows;
    }

    public Map<String, String> getAssigned() {
        return assigned;
    }

    public String getEncoding() {
        return encoding;
    }

    public void setEncoding(@Nullable String name) {
        encoding = requireNonNullElse(name, "");
    }

    public List<String> getKeys() {
        return CatalogueColumns.KEYS;
    }
}
