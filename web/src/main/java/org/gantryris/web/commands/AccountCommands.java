package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.gantryris.access.Account;
import org.gantryris.access.Accounts;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Logins;
import org.gantryris.access.Role;
import org.gantryris.access.Tokens;
import org.gantryris.access.TrivialPasswords;
import org.gantryris.common.Refusal;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** Users, passwords and tokens. */
@ApplicationScoped
public class AccountCommands implements Commands {
    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private Accounts accounts;

    @Inject
    private Logins logins;

    @Inject
    private Tokens tokens;

    @Inject
    private CurrentUser user;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "edit-user",
                target -> edit(target.value()),
                "change-password",
                target -> changePassword(),
                "issue-token",
                target -> issueToken(),
                "revoke-token",
                target -> dialog.open(new Form("Revoke this token?", target.value())
                        .onSubmit("Revoke", () -> tokens.revoke(target.id()))));
    }

    private Optional<Account> stored(String name) {
        return accounts.list().stream()
                .filter(account -> account.name().equals(name))
                .findFirst();
    }

    private void edit(String name) {
        Optional<Account> seen = stored(name);
        Account account = seen.orElse(new Account("", "", List.of(), false, true));
        Form form = new Form(seen.isEmpty() ? "Add a user" : "Edit " + name, "");
        if (seen.isEmpty()) {
            form.ask("name", "User name", "text", "").width(4);
        }
        form.ask("fullName", "Full name", "text", account.fullName())
                .width(seen.isEmpty() ? 4 : 8)
                .hint("Family name, given name");
        form.ask("password", "Password", "password", "")
                .width(4)
                .hint(seen.isEmpty() ? "At least 10 characters" : "Empty: it stays");
        Arrays.stream(Role.values())
                .forEach(role -> form.ask(
                                role.name(),
                                show.word(role),
                                "checkbox",
                                account.roles().contains(role))
                        .width(4));
        form.ask("mayOverbook", "May overbook", "checkbox", account.mayOverbook())
                .width(4);
        form.ask("enabled", "Enabled", "checkbox", account.enabled()).width(4);
        Predicate<String> ticked = field -> Boolean.parseBoolean(form.value(field));
        dialog.open(form.onSubmit("Save", () -> {
            String chosen = seen.isEmpty() ? form.value("name") : name;
            if (!stored(chosen).equals(seen)) {
                throw seen.isEmpty()
                        ? new Refusal(Refusal.Reason.DUPLICATE, "name", "user-exists", "%s exists already", chosen)
                        : Refusal.stale("user");
            }
            accounts.save(
                    new Account(
                            chosen,
                            form.value("fullName"),
                            Arrays.stream(Role.values())
                                    .filter(role -> ticked.test(role.name()))
                                    .toList(),
                            ticked.test("mayOverbook"),
                            ticked.test("enabled")),
                    TrivialPasswords.refuse(form.value("password"), chosen));
        }));
    }

    private void changePassword() {
        Form form = new Form("Change your password", "You then log in again, everywhere");
        form.ask("current", "Present password", "password", "").width(4);
        form.ask("password", "New password", "password", "").width(4);
        form.ask("again", "New password again", "password", "").width(4);
        dialog.open(form.onSubmit("Change", () -> {
            if (!form.value("again").equals(form.value("password"))) {
                throw new Refusal(Refusal.Reason.INVALID, "again", "passwords-differ", "The two differ");
            }
            logins.changePassword(form.value("current"), TrivialPasswords.refuse(form.value("password"), user.name()));
            Address.go("/account.xhtml");
        }));
    }

    private void issueToken() {
        Form form = new Form("New API token", "");
        form.ask("label", "What it is for", "text", "").width(8);
        form.ask("expiresAt", "Last day", "date", "").width(4).hint("Empty: it never expires");
        dialog.open(form.onSubmit("Make token", () -> {
            Instant expiry = form.value("expiresAt").isEmpty()
                    ? null
                    : form.date("expiresAt")
                            .plusDays(1)
                            .atStartOfDay(show.getSite().zone())
                            .toInstant();
            dialog.open(new Form("Copy the token now", "It is not shown again")
                    .say(tokens.issue(form.value("label"), expiry).secret()));
        }));
    }
}
