package org.gantryris.web.access;

import jakarta.servlet.http.HttpServletRequest;

/** Tells a request that another site has made the browser send. Faces' view state is a second guard on the pages. */
final class CrossSite {
    private CrossSite() {}

    /** A program sends neither header, and has no cookie or remembered password to be tricked out of. */
    static boolean forges(HttpServletRequest request) {
        if (request.getMethod().matches("GET|HEAD|OPTIONS")) {
            return false;
        }
        String site = request.getHeader("Sec-Fetch-Site");
        if (site != null) {
            return !site.matches("same-origin|none");
        }
        String origin = request.getHeader("Origin");
        return origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.getHeader("Host"));
    }
}
