package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.gantryris.access.Account;
import org.gantryris.access.Accounts;
import org.gantryris.access.Logins;
import org.gantryris.access.Role;
import org.jspecify.annotations.Nullable;

/** User administration. */
@Path("users")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class UserRoutes {
    @Inject
    private Accounts accounts;

    @Inject
    private Logins logins;

    public record NewPassword(
            @Nullable String current, @Nullable String password) {}

    public record UserJson(
            @Nullable String fullName,
            @Nullable List<String> roles,
            @Nullable Boolean mayOverbook,
            @Nullable Boolean enabled,
            @Nullable String password) {}

    @GET
    public List<Account> listUsers() {
        return accounts.list();
    }

    @PUT
    @Path("{name}")
    public void putUser(@PathParam("name") String name, @Nullable UserJson body) {
        UserJson user = Parameters.body(body);
        List<Role> roles = Parameters.required("roles", user.roles()).stream()
                .map(role -> Parameters.choice(
                        "roles", Role.class, String.valueOf(role).replace('-', '_')))
                .toList();
        Account account = new Account(
                name,
                requireNonNullElse(user.fullName(), ""),
                roles,
                requireNonNullElse(user.mayOverbook(), false),
                requireNonNullElse(user.enabled(), true));
        String password = requireNonNullElse(user.password(), "");
        if (user.enabled() == null) {
            accounts.saveKeepingEnabled(account, password);
        } else {
            accounts.save(account, password);
        }
    }

    @PUT
    @Path("me/password")
    public void changeOwnPassword(@Nullable NewPassword body) {
        NewPassword change = Parameters.body(body);
        logins.changePassword(
                Parameters.required("current", change.current()), Parameters.required("password", change.password()));
    }
}
