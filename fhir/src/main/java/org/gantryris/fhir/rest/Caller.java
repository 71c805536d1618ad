package org.gantryris.fhir.rest;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gantryris.site.Site;

/** Who asks, under which base URL, and with which set-up. */
public record Caller(String name, String base, Site site) {
    /** The ID in a reference to this server, with or without its type. Empty for another type or server. */
    public Optional<String> idIn(String reference, String type) {
        String local = !base.isEmpty() && reference.startsWith(base + "/")
                ? reference.substring(base.length() + 1)
                : reference;
        Matcher parts = Pattern.compile("(?:" + type + "/)?([A-Za-z0-9.-]{1,64})(/_history/[^/]+)?")
                .matcher(local);
        return parts.matches() ? Optional.of(parts.group(1)) : Optional.empty();
    }
}
