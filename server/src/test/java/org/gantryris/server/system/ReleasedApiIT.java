package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * The OpenAPI document only grows. To renew {@code released/openapi.json} at a release for which this test passes, save
 * that release's {@code /openapi?format=JSON} through {@code python3 -m json.tool --compact}.
 */
@ExtendWith(SharedServer.class)
class ReleasedApiIT {
    @Test
    void nothingThatWasReleasedIsLostOrChanged(GantryServer server) throws IOException {
        JsonObject released = Api.parse(Files.readString(Resources.path("released/openapi.json")))
                .asJsonObject();
        assertThat(released.getJsonObject("paths")).containsKey("/api/v1/procedures");
        assertThat(OpenApiLosses.between(released, new Api(server).object("/openapi?format=JSON")))
                .isEmpty();
    }
}
