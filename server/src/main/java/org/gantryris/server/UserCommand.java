package org.gantryris.server;

import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Base64;
import java.util.concurrent.Callable;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.gantryris.access.Role;
import org.gantryris.access.Users;
import org.gantryris.audit.Action;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.LaunchException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code gantry user}: the way back in for whoever may use the database. It goes past the server, which may be down. */
@Command(
        name = "user",
        description = "Recover an administrator: a new password, enabled, and free of failed logins.",
        sortOptions = false,
        footer =
                "%nThe password is GANTRY_ADMIN_PASSWORD, or a random one that is printed once. Gantry may be running or not.")
final class UserCommand implements Callable<Integer> {
    // As in access.Passwords, which needs the container. A hash names its own parameters.
    private static final String ALGORITHM = "PBKDF2WithHmacSHA512";
    private static final int ITERATIONS = 210_000;
    private static final int SHORTEST = 10;
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final String RECOVER = """
  with recovered as (
      insert into app_user as u (name, password_hash, roles) values (?, ?, array[?])
      on conflict (name) do update set password_hash = excluded.password_hash, enabled = true,
          roles = case when u.roles @> excluded.roles then u.roles else u.roles || excluded.roles end
      returning name),
  forgiven as (delete from login_failure where name = (table recovered))
  insert into audit (action, actor, address, detail)
  select ?, ?, '', name || ' was recovered: administrator, enabled, with a new password' from recovered""";

    @Mixin
    DatabaseOptions source;

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "NAME", arity = "0..1", description = "The user, who is added if need be. Default: admin.")
    String name = Users.ADMIN;

    @Override
    public Integer call() throws InterruptedException, GeneralSecurityException {
        if (!name.matches("[\\p{L}\\p{N}._@-]{1,64}")) {
            throw new LaunchException("A user name is 1 to 64 letters, digits, dots, dashes or @.");
        }
        String chosen = System.getenv().getOrDefault("GANTRY_ADMIN_PASSWORD", "");
        String password = chosen.isEmpty() ? Base64.getUrlEncoder().encodeToString(random(12)) : chosen;
        if (password.length() < SHORTEST || password.isBlank()) {
            throw new LaunchException("GANTRY_ADMIN_PASSWORD needs at least " + SHORTEST + " characters.");
        }
        String hash = hash(password);
        var console = new Console(spec.commandLine().getOut());
        source.useExisting(console, database -> {
            recover(database, hash);
            console.say("Log in as " + name + " with the password "
                    + (chosen.isEmpty() ? password + " (shown only this once)" : "in GANTRY_ADMIN_PASSWORD"));
        });
        return ExitCode.OK;
    }

    private void recover(Database database, String hash) throws SQLException {
        try (Connection connection = database.connect();
                PreparedStatement statement = connection.prepareStatement(RECOVER)) {
            statement.setString(1, name);
            statement.setString(2, hash);
            statement.setString(3, Role.ADMINISTRATOR.name());
            statement.setString(4, Action.USER_CHANGED.name());
            statement.setString(5, "gantry user (" + System.getProperty("user.name") + ")");
            statement.executeUpdate();
        }
    }
    /** In the form of Jakarta Security's Pbkdf2PasswordHash. */
    private static String hash(String password) throws GeneralSecurityException {
        byte[] salt = random(32);
        byte[] key = SecretKeyFactory.getInstance(ALGORITHM)
                .generateSecret(new PBEKeySpec(password.toCharArray(), salt, ITERATIONS, 256))
                .getEncoded();
        return ALGORITHM + ":" + ITERATIONS + ":" + Base64.getEncoder().encodeToString(salt) + ":"
                + Base64.getEncoder().encodeToString(key);
    }

    private static byte[] random(int length) {
        var bytes = new byte[length];
        RANDOM.nextBytes(bytes);
        return bytes;
    }
}
