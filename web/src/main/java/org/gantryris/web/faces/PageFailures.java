package org.gantryris.web.faces;

import jakarta.faces.FacesException;
import jakarta.faces.application.ViewExpiredException;
import jakarta.faces.context.ExceptionHandler;
import jakarta.faces.context.ExceptionHandlerFactory;
import jakarta.faces.context.ExceptionHandlerWrapper;
import jakarta.faces.context.FacesContext;
import jakarta.faces.event.ExceptionQueuedEvent;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Iterator;

/** Hands failures to the filter without logging them, since their messages may name a patient. A page that has expired is loaded anew. */
public class PageFailures extends ExceptionHandlerFactory {
    public PageFailures(ExceptionHandlerFactory wrapped) {
        super(wrapped);
    }

    @Override
    public ExceptionHandler getExceptionHandler() {
        return new ExceptionHandlerWrapper(getWrapped().getExceptionHandler()) {
            @Override
            public void handle() {
                Iterator<ExceptionQueuedEvent> events =
                        getUnhandledExceptionQueuedEvents().iterator();
                if (events.hasNext()) {
                    Throwable failure = events.next().getContext().getException();
                    events.remove();
                    if (!(failure instanceof ViewExpiredException)) {
                        throw new FacesException(failure);
                    }
                    HttpServletRequest request = (HttpServletRequest) FacesContext.getCurrentInstance()
                            .getExternalContext()
                            .getRequest();
                    Address.go(request.getServletPath()
                            + (request.getQueryString() == null ? "" : "?" + request.getQueryString()));
                }
            }
        };
    }
}
