package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import jakarta.json.bind.JsonbConfig;
import jakarta.json.bind.adapter.JsonbAdapter;
import jakarta.ws.rs.ext.ContextResolver;
import jakarta.ws.rs.ext.Provider;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;

/** Every member is always there, null if need be, and a time has the site's offset. */
@Provider
@ApplicationScoped
public class ApiJson implements ContextResolver<Jsonb> {
    @Inject
    private SiteStore sites;

    private final Jsonb jsonb =
            JsonbBuilder.create(new JsonbConfig().withNullValues(true).withAdapters(new Times(), new Dates()));

    @Override
    public Jsonb getContext(Class<?> type) {
        return jsonb;
    }

    private final class Times implements JsonbAdapter<Instant, String> {
        @Override
        public String adaptToJson(Instant time) {
            ZoneId zone = sites.lastKnown().map(Site::zone).orElse(ZoneOffset.UTC);
            return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                    time.truncatedTo(ChronoUnit.SECONDS).atZone(zone));
        }

        @Override
        public Instant adaptFromJson(String text) {
            return Parameters.time("time", text);
        }
    }

    private static final class Dates implements JsonbAdapter<LocalDate, String> {
        @Override
        public String adaptToJson(LocalDate date) {
            return date.toString();
        }

        @Override
        public LocalDate adaptFromJson(String text) {
            return Parameters.date("A day", text);
        }
    }
}
