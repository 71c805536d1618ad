package org.gantryris.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.faces.context.FacesContext;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.net.URLEncoder;
import org.gantryris.access.Logins;
import org.gantryris.common.Refusal;

/** Logs in and out. */
@Named
@RequestScoped
public class LoginPage {
    private static final String REFUSAL = LoginPage.class.getName();

    @Inject
    private Logins logins;

    @Inject
    private Sessions sessions;

    @Inject
    private HttpServletRequest request;

    private String name = "";
    private String password = "";

    private String refusal = "";

    @PostConstruct
    void takeRefusal() {
        HttpSession session = request.getSession(false);
        if (session != null && session.getAttribute(REFUSAL) instanceof String text) {
            refusal = text;
            session.removeAttribute(REFUSAL);
        }
    }

    public void logIn() throws IOException {
        FacesContext faces = FacesContext.getCurrentInstance();
        String user;
        try {
            user = logins.logIn(name.strip(), password, request.getRemoteAddr());
        } catch (Refusal refused) {
            turnBack(
                    request,
                    (HttpServletResponse) faces.getExternalContext().getResponse(),
                    refused.getMessage(),
                    getNext());
            faces.responseComplete();
            return;
        }
        sessions.open(request, user);
        faces.getExternalContext().redirect(getNext());
    }

    /** By way of a redirect: this page has no script, which PrimeFaces needs to draw the answer to a post. */
    static void turnBack(HttpServletRequest request, HttpServletResponse response, String why, String next)
            throws IOException {
        request.getSession().setAttribute(REFUSAL, why);
        response.sendRedirect(Authentication.LOGIN_PAGE + "?next=" + URLEncoder.encode(next, UTF_8));
    }

    public void logOut() throws IOException {
        sessions.close(request, "");
        FacesContext.getCurrentInstance().getExternalContext().redirect(Authentication.LOGIN_PAGE);
    }

    /** Where to go after the login: only ever one of our own pages. */
    public String getNext() {
        return next(request);
    }

    /** Empty if the site has no OpenID provider. */
    public String getOpenId() {
        return OpenIdProvider.isSetUp() ? "/openid?next=" + URLEncoder.encode(getNext(), UTF_8) : "";
    }

    static String next(HttpServletRequest request) {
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

    public String getRefusal() {
        return refusal;
    }
}
