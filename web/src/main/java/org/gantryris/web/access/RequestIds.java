package org.gantryris.web.access;

import jakarta.servlet.http.HttpServletRequest;
import org.gantryris.store.RequestId;

/** Gives each request its ID before its login is checked, which a filter would be too late for. */
@jakarta.servlet.annotation.WebListener
public class RequestIds implements jakarta.servlet.ServletRequestListener {
    static final String HEADER = "X-Request-ID";

    @Override
    public void requestInitialized(jakarta.servlet.ServletRequestEvent event) {
        RequestId.begin(((HttpServletRequest) event.getServletRequest()).getHeader(HEADER));
    }

    @Override
    public void requestDestroyed(jakarta.servlet.ServletRequestEvent event) {
        RequestId.end();
    }
}
