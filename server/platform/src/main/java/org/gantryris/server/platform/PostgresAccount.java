package org.gantryris.server.platform;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Who PostgreSQL runs as, given that it refuses to run as root.
 *
 * @param prefix what to put before a command to run it as this account
 * @param owner the user id that must own PostgreSQL's files
 */
record PostgresAccount(List<String> prefix, int owner) {
    private static final int NOBODY = 65534;

    static PostgresAccount choose(DataFolder data) throws IOException, InterruptedException {
        int self = Processes.userId();
        if (self != 0) {
            return Processes.succeeds(List.of("id", "-un"))
                    ? new PostgresAccount(List.of(), self)
                    : forNameless(data, self);
        }
        // In a user namespace root has another id and no privileges, but still owns its files.
        var namespace = new PostgresAccount(List.of("unshare", "--user"), 0);
        if (namespace.canEnter(data.root())) {
            return namespace;
        }
        var nobody = new PostgresAccount(
                List.of("setpriv", "--reuid=" + NOBODY, "--regid=" + NOBODY, "--clear-groups"), NOBODY);
        if (nobody.canEnter(data.root().resolveSibling("."))) {
            Set<PosixFilePermission> permissions = Files.getPosixFilePermissions(data.root());
            permissions.add(PosixFilePermission.OTHERS_EXECUTE);
            Files.setPosixFilePermissions(data.root(), permissions);
            return nobody;
        }
        throw new LaunchException("PostgreSQL does not run as root, and no unprivileged user can be given "
                + data.root() + " here; run Gantry as an ordinary user, or choose a --data folder that the user"
                + " nobody can reach, such as /var/lib/gantry.");
    }

    /** PostgreSQL's programs insist on a name. In a user namespace they are called nobody; nss_wrapper makes a name up. */
    private static PostgresAccount forNameless(DataFolder data, int self) throws IOException, InterruptedException {
        Path users = Files.writeString(
                data.secrets().resolve("passwd"), "gantry:x:%d:%d::/:/bin/false\n".formatted(self, self));
        for (List<String> prefix : List.of(
                List.of("unshare", "--user"),
                List.of(
                        "env",
                        "LD_PRELOAD=libnss_wrapper.so",
                        "NSS_WRAPPER_PASSWD=" + users,
                        "NSS_WRAPPER_GROUP=/etc/group"))) {
            var account = new PostgresAccount(prefix, self);
            if (Processes.succeeds(account.command(List.of("id", "-un")))) {
                return account;
            }
        }
        throw new LaunchException(
                "PostgreSQL needs a name for the user id " + self + "; add one to /etc/passwd, install"
                        + " nss_wrapper (Debian: libnss-wrapper), or name an external database with --db-url.");
    }

    private boolean canEnter(Path folder) throws InterruptedException {
        return Processes.succeeds(command(List.of("test", "-x", folder.toString())));
    }

    List<String> command(List<String> command) {
        return Stream.concat(prefix.stream(), command.stream()).toList();
    }

    /** Hands a folder to this account. Its top changes last, so that an interrupted change is taken up again. */
    void own(Path folder) throws IOException {
        if (Files.getAttribute(folder, "unix:uid").equals(owner)) {
            return;
        }
        for (Path path : Folders.tree(folder)) {
            Files.setAttribute(path, "unix:uid", owner, NOFOLLOW_LINKS);
        }
    }
}
