package org.gantryris.web.faces;

import jakarta.faces.application.ViewHandler;
import jakarta.faces.application.ViewHandlerWrapper;
import jakarta.faces.context.FacesContext;
import jakarta.servlet.http.HttpServletRequest;

/** Makes forms post to their page's own address, so that a page is a function of its URL and needs no state. */
public class KeepQuery extends ViewHandlerWrapper {
    public KeepQuery(ViewHandler wrapped) {
        super(wrapped);
    }

    @Override
    public String getActionURL(FacesContext faces, String viewId) {
        String query = ((HttpServletRequest) faces.getExternalContext().getRequest()).getQueryString();
        return super.getActionURL(faces, viewId) + (query == null ? "" : "?" + query);
    }
}
