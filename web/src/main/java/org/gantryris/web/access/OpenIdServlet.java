package org.gantryris.web.access;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.oauth2.sdk.GeneralException;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.gantryris.access.Account;
import org.gantryris.access.Groups;
import org.gantryris.access.VouchedUsers;
import org.gantryris.common.Refusal;

/** Sends the browser to the OpenID provider, and logs it in when it comes back. */
@WebServlet("/openid")
public class OpenIdServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = Logger.getLogger(OpenIdServlet.class.getName());
    private static final String ATTEMPT = OpenIdServlet.class.getName();

    @Inject
    private VouchedUsers users;

    @Inject
    private Sessions sessions;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (!OpenIdProvider.isSetUp()) {
            throw Refusal.unknown("unknown-openid-provider", "OpenID provider");
        }
        try {
            if (request.getParameter("state") == null) {
                OpenIdProvider.Attempt attempt =
                        OpenIdProvider.Attempt.of(request.getRequestURL().toString(), LoginPage.next(request));
                request.getSession().setAttribute(ATTEMPT, attempt);
                response.sendRedirect(new OpenIdProvider().loginPage(attempt).toString());
            } else {
                finish(request, response);
            }
        } catch (IOException | GeneralException | BadJOSEException | JOSEException e) {
            LOG.warning("A login with the OpenID provider failed: "
                    + String.valueOf(e.getMessage()).replaceAll("\\p{Cntrl}", " "));
            LoginPage.turnBack(
                    request,
                    response,
                    "The identity provider did not confirm the login; Gantry's log has the reason",
                    LoginPage.next(request));
        }
    }

    private void finish(HttpServletRequest request, HttpServletResponse response)
            throws IOException, GeneralException, BadJOSEException, JOSEException {
        Object begun = request.getSession().getAttribute(ATTEMPT);
        request.getSession().removeAttribute(ATTEMPT);
        String code = requireNonNullElse(request.getParameter("code"), "");
        if (!(begun instanceof OpenIdProvider.Attempt attempt)
                || !attempt.state().getValue().equals(request.getParameter("state"))
                || code.isBlank()) {
            LoginPage.turnBack(request, response, "That login was broken off, or not begun here; try again", "/");
            return;
        }
        IDTokenClaimsSet claims = new OpenIdProvider().redeem(code, attempt);
        Optional<String> user = users.admit(
                claims.getIssuer() + " " + claims.getSubject(), account(claims), "OpenID", request.getRemoteAddr());
        if (user.isEmpty()) {
            LoginPage.turnBack(
                    request, response, "Your account has no access to Gantry; ask an administrator", attempt.next());
            return;
        }
        sessions.open(request, user.get());
        response.sendRedirect(attempt.next());
    }

    /** Roles and groups count alike. Keycloak writes a group as its path. */
    private static Account account(IDTokenClaimsSet claims) {
        List<String> groups = Stream.of(
                        OpenIdProvider.setting("ROLES_CLAIM", "roles"),
                        OpenIdProvider.setting("GROUPS_CLAIM", "groups"))
                .flatMap(path -> values(claims, path))
                .flatMap(group -> Stream.of(group, group.replaceFirst("^/", "")))
                .toList();
        return new Account(
                requireNonNullElse(
                        claims.getStringClaim("preferred_username"),
                        claims.getSubject().getValue()),
                requireNonNullElse(claims.getStringClaim("name"), ""),
                new Groups(System.getenv()).roles(groups),
                false,
                true);
    }

    private static Stream<String> values(IDTokenClaimsSet claims, String path) {
        Object claim = claims.toJSONObject();
        for (String key : path.split("\\.", -1)) {
            claim = claim instanceof Map<?, ?> object ? object.get(key) : null;
        }
        return (claim instanceof List<?> list ? list.stream() : Stream.ofNullable(claim)).map(String::valueOf);
    }
}
