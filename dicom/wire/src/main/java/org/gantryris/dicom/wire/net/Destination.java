package org.gantryris.dicom.wire.net;

import io.netty.handler.ssl.SslContext;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.jspecify.annotations.Nullable;

/**
 * An application entity to call.
 *
 * @param tls null for plain TCP
 * @param fallbackCharacterSet for its data sets that declare none
 */
public record Destination(
        String aeTitle,
        String host,
        int port,
        @Nullable SslContext tls,
        @Nullable SpecificCharacterSet fallbackCharacterSet) {
    public Destination(String aeTitle, String host, int port) {
        this(aeTitle, host, port, null, null);
    }

    /** For messages. */
    public String describe() {
        return aeTitle + " at " + host + ":" + port;
    }
}
