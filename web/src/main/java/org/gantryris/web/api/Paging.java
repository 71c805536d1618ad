package org.gantryris.web.api;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.QueryParam;
import org.gantryris.common.Page;

/** The parameters of every list. */
public class Paging {
    @QueryParam("offset")
    @DefaultValue("0")
    private int offset;

    @QueryParam("limit")
    @DefaultValue("100")
    private int limit;

    Page page() {
        return new Page(offset, limit);
    }
}
