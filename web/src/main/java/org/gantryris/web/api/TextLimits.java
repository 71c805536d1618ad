package org.gantryris.web.api;

import jakarta.json.Json;
import jakarta.json.JsonException;
import jakarta.json.stream.JsonParser;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.ext.Provider;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.gantryris.common.Texts;
import org.jspecify.annotations.Nullable;

/** Refuses a JSON body with a text that is longer than any may be, whichever route it is for. */
@Provider
public class TextLimits implements jakarta.ws.rs.ext.ReaderInterceptor {
    @Override
    public @Nullable Object aroundReadFrom(jakarta.ws.rs.ext.ReaderInterceptorContext request) throws IOException {
        if (MediaType.APPLICATION_JSON_TYPE.isCompatible(request.getMediaType())) {
            byte[] body = request.getInputStream().readAllBytes();
            if (body.length > Texts.LONGEST) {
                check(body);
            }
            request.setInputStream(new ByteArrayInputStream(body));
        }
        return request.proceed();
    }

    private static void check(byte[] body) {
        try (JsonParser json = Json.createParser(new ByteArrayInputStream(body))) {
            String member = "";
            while (json.hasNext()) {
                JsonParser.Event event = json.next();
                if (event == JsonParser.Event.KEY_NAME) {
                    member = Texts.typed("", json.getString());
                } else if (event == JsonParser.Event.VALUE_STRING) {
                    Texts.typed(member, json.getString());
                }
            }
        } catch (JsonException e) {
            throw new jakarta.json.bind.JsonbException("The body cannot be read", e);
        }
    }
}
