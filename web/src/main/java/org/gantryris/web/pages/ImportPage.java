package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Permission;
import org.gantryris.site.SetUp;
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

    private transient jakarta.servlet.http.@Nullable Part file;
    private transient @Nullable CatalogueCsv catalogue;
    private transient List<List<String>> rows = List.of();

    @PostConstruct
    void check() {
        user.require(Permission.ADMINISTER);
    }

    public void preview() throws IOException {
        if (file != null) {
            try (InputStream bytes = file.getInputStream()) {
                catalogue = new CatalogueCsv(bytes.readNBytes(CatalogueCsv.MAX_BYTES + 1));
            }
            Set<String> known = setUp.entries(Section.PROCEDURES).keySet();
            rows = catalogue.procedures().stream()
                    .map(procedure -> Stream.concat(
                                    Stream.of(known.contains(procedure.code()) ? "Replaces" : "New"),
                                    SetUpPage.row(procedure).stream())
                            .toList())
                    .toList();
        }
    }

    public void apply() {
        if (catalogue != null) {
            setUp.importCatalogue(catalogue);
        }
        Address.go("/setup.xhtml?section=" + Section.PROCEDURES.key());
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
}
