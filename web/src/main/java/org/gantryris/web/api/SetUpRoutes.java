package org.gantryris.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gantryris.common.Refusal;
import org.gantryris.common.TextFiles;
import org.gantryris.site.Checklist;
import org.gantryris.site.SetUp;
import org.gantryris.site.file.CatalogueColumns;
import org.gantryris.site.file.CatalogueCsv;
import org.gantryris.site.file.Section;
import org.jspecify.annotations.Nullable;

/** The set-up, with the keys of the site file. */
@Path("set-up")
@Produces(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class SetUpRoutes {
    @Inject
    private SetUp setUp;

    @Inject
    private Checklist checklist;

    public record Preview(
            List<Map<String, Object>> procedures,
            List<String> errors,
            List<String> ignoredColumns,
            List<CatalogueCsv.Column> columns,
            boolean encodingGuessed) {}

    @GET
    @Produces("application/yaml")
    public byte[] exportSiteFile() {
        return setUp.export().getBytes(UTF_8);
    }

    @PUT
    @Consumes({"application/yaml", "application/x-yaml", "text/yaml", "text/plain"})
    public SetUp.Applied applySiteFile(InputStream file) throws IOException {
        return setUp.apply(file.readAllBytes());
    }

    @GET
    @Path("site")
    public Map<String, Object> getSettings() {
        return setUp.settings();
    }

    @PUT
    @Path("site")
    @Consumes(MediaType.APPLICATION_JSON)
    public void putSettings(@Nullable Object settings) {
        setUp.editSettings(setUp.settings(), members(settings));
    }

    @GET
    @Path("{section}")
    public List<Map<String, Object>> listEntries(@PathParam("section") String section) {
        return List.copyOf(setUp.entries(section(section)).values());
    }

    @PUT
    @Path("{section}/{name}")
    @Consumes(MediaType.APPLICATION_JSON)
    public void putEntry(@PathParam("section") String section, @PathParam("name") String name, @Nullable Object entry) {
        Map<String, Object> named = members(entry);
        named.put(section(section).nameKey(), name);
        setUp.put(section(section), named);
    }

    @DELETE
    @Path("{section}/{name}")
    public void removeEntry(@PathParam("section") String section, @PathParam("name") String name) {
        setUp.remove(section(section), name);
    }

    @POST
    @Path("catalogue-imports")
    @Consumes("text/csv")
    public Preview importCatalogue(
            @QueryParam("preview") @Nullable String preview,
            @QueryParam("encoding") @Nullable String encoding,
            @QueryParam("columns") @DefaultValue("") String columns,
            InputStream file)
            throws IOException {
        CatalogueCsv catalogue = new CatalogueCsv(
                file.readNBytes(CatalogueCsv.MAX_BYTES + 1),
                encoding == null ? null : TextFiles.encoding(encoding),
                assigned(columns));
        if (preview == null || preview.equals("false")) {
            setUp.importCatalogue(catalogue);
        }
        return new Preview(
                catalogue.entries(),
                catalogue.errors(),
                catalogue.ignoredColumns(),
                catalogue.columns(),
                catalogue.isEncodingGuessed());
    }

    private static Section section(String key) {
        return Arrays.stream(Section.values())
                .filter(section -> section.key().equals(key))
                .findFirst()
                .orElseThrow(() -> Refusal.unknown("unknown-section", "section %s", key));
    }

    /** JSON-B would hand over an array even where a map is declared. */
    private static Map<String, Object> members(@Nullable Object body) {
        if (!(Parameters.body(body) instanceof Map<?, ?> object)) {
            throw new Refusal(Refusal.Reason.INVALID, "", "body-not-an-object", "The body must be a JSON object");
        }
        Map<String, Object> members = new LinkedHashMap<>();
        object.forEach((key, value) -> members.put(key.toString(), value));
        return members;
    }

    /** Written as Heading:key,Other heading:key. */
    private static CatalogueColumns assigned(String columns) {
        Map<String, String> keys = new HashMap<>();
        Stream.of(columns.split(","))
                .filter(pair -> !pair.isEmpty())
                .forEach(pair -> keys.put(
                        pair.replaceFirst(":[^:]*$", "").strip(),
                        pair.replaceFirst(".*:", "").strip()));
        return new CatalogueColumns(keys);
    }

    @GET
    @Path("checklist")
    public List<Checklist.Item> getChecklist() {
        return checklist.items();
    }
}
