package org.gantryris.web.faces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.RequestScoped;
import jakarta.faces.context.FacesContext;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Page;
import org.gantryris.common.Refusal;
import org.gantryris.order.Priority;
import org.gantryris.order.Selection;
import org.jspecify.annotations.Nullable;

/** The parameters of the page's URL. */
@Named
@RequestScoped
public class Address {
    public static final int PAGE_SIZE = 50;

    @Inject
    private HttpServletRequest request;

    @Inject
    private Show show;

    public String text(String name) {
        return requireNonNullElse(request.getParameter(name), "").strip();
    }

    public @Nullable String textOrNull(String name) {
        return text(name).isEmpty() ? null : text(name);
    }

    public long number(String name) {
        if (!text(name).matches("\\d{1,18}")) {
            throw Refusal.unknown("unknown-page", "such page");
        }
        return Long.parseLong(text(name));
    }

    /** Today, unless the parameter gives a day. */
    public LocalDate day(String name) {
        return text(name).isEmpty() ? show.getToday() : Form.parseDate(name, text(name));
    }

    /** The constant that the parameter names, if it does. */
    public <E extends Enum<E>> Optional<E> choice(String name, Class<E> type) {
        return Stream.of(type.getEnumConstants())
                .filter(constant -> constant.name().equals(text(name)))
                .findFirst();
    }

    public Selection selection() {
        return new Selection(
                textOrNull("modality"),
                choice("priority", Priority.class).orElse(null),
                choice("sort", Selection.Sort.class).orElse(Selection.Sort.URGENCY));
    }

    public Page page() {
        return new Page(getOffset(), PAGE_SIZE);
    }

    public int getOffset() {
        return text("offset").matches("\\d{1,8}") ? Integer.parseInt(text("offset")) : 0;
    }

    public int getPageSize() {
        return PAGE_SIZE;
    }

    /** This page's URL with one parameter changed, from the start of its list. */
    public String with(String name, Object value) {
        Stream<String> others = Arrays.stream(
                        requireNonNullElse(request.getQueryString(), "").split("&"))
                .filter(pair -> !pair.isEmpty() && !pair.startsWith(name + "=") && !pair.startsWith("offset="));
        return Stream.concat(others, Stream.of(name + "=" + encode(value.toString())))
                .collect(Collectors.joining("&", "?", ""));
    }

    public String encode(String text) {
        return URLEncoder.encode(text, UTF_8);
    }

    public static void go(String url) {
        try {
            FacesContext.getCurrentInstance().getExternalContext().redirect(url);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
