package org.gantryris.web.access;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.RequestScoped;
import jakarta.faces.application.FacesMessage;
import jakarta.faces.context.FacesContext;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.gantryris.access.Logins;
import org.gantryris.common.Refusal;

/** Logs in and out. */
@Named
@RequestScoped
public class LoginPage {
    @Inject
    private Logins logins;

    @Inject
    private Sessions sessions;

    @Inject
    private HttpServletRequest request;

    private String name = "";
    private String password = "";

    public void logIn() throws IOException {
        FacesContext faces = FacesContext.getCurrentInstance();
        try {
            logins.logIn(name.strip(), password, request.getRemoteAddr());
        } catch (Refusal refusal) {
            faces.addMessage(null, new FacesMessage(FacesMessage.SEVERITY_ERROR, refusal.getMessage(), ""));
            return;
        }
        sessions.open(request, name.strip());
        faces.getExternalContext().redirect(getNext());
    }

    public void logOut() throws IOException {
        sessions.close(request, "");
        FacesContext.getCurrentInstance().getExternalContext().redirect(Authentication.LOGIN_PAGE);
    }

    /** Where to go after the login: only ever one of our own pages. */
    public String getNext() {
        String next = requireNonNullElse(request.getParameter("next"), "");
        return next.matches("/[a-z-]+\\.xhtml(\\?[\\w%&=.+:*-]*)?") ? next : "/";
    }

    public String getName() {
        return name;
    }

    public void setName(String name) {
        this.name = name;
    }

    public String getPassword() {
        return password;
    }

    public void setPassword(String password) {
        this.password = password;
    }
}
