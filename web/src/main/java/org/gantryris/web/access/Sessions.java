package org.gantryris.web.access;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.gantryris.access.Users;
import org.gantryris.audit.Action;
import org.gantryris.audit.Audit;
import org.gantryris.audit.AuditRecord;
import org.gantryris.site.SiteStore;

/** Logins in the browser. One ends when idle, and when its user is disabled or gets another password. */
@ApplicationScoped
public class Sessions {
    private static final String LOGIN = Sessions.class.getName();

    @Inject
    private Users users;

    @Inject
    private SiteStore sites;

    @Inject
    private Audit audit;

    private record Login(String user, String stamp, Instant active) implements Serializable {}

    /** For a user who has just proved who they are. */
    public void open(HttpServletRequest request, String user) {
        HttpSession session = request.getSession();
        // An ID that somebody learnt before the login must be worth nothing after it.
        request.changeSessionId();
        session.setAttribute(LOGIN, new Login(user, users.stamp(user).orElse(""), Instant.now()));
    }

    void close(HttpServletRequest request, String why) {
        HttpSession session = request.getSession();
        if (session.getAttribute(LOGIN) instanceof Login login) {
            audit.record(new AuditRecord(Action.LOGGED_OUT, login.user(), request.getRemoteAddr(), why));
        }
        session.invalidate();
    }

    Optional<String> userOf(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        if (session == null || !(session.getAttribute(LOGIN) instanceof Login login)) {
            return Optional.empty();
        }
        Duration limit = sites.current().settings().idleLogout();
        boolean idle = login.active().plus(limit).isBefore(Instant.now());
        if (idle || !users.stamp(login.user()).equals(Optional.of(login.stamp()))) {
            close(request, idle ? "idle" : "the account has changed");
            return Optional.empty();
        }
        // A page that refreshes itself does not show that anybody is there.
        if (!"partial/ajax".equals(request.getHeader("Faces-Request")) || request.getParameter("g-refresh") == null) {
            session.setAttribute(LOGIN, new Login(login.user(), login.stamp(), Instant.now()));
        }
        session.setMaxInactiveInterval((int) limit.toSeconds());
        return Optional.of(login.user());
    }
}
