package org.gantryris.server;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.gantryris.server.platform.DataFolder;
import org.gantryris.server.platform.Database;
import org.gantryris.site.SitePorts;
import org.gantryris.site.file.SiteFile;
import org.gantryris.tls.Credentials;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code gantry run}: checks all that it can before starting anything, then runs a node until told to stop. */
@Command(
        name = "run",
        description = "Start Gantry in the foreground. Ctrl-C or SIGTERM stops it.",
        sortOptions = false,
        footer = "%nEach option is also an environment variable: GANTRY_DATA, GANTRY_PORT_OFFSET and so on."
                + " On first start the user admin gets GANTRY_ADMIN_PASSWORD, or a random password that is"
                + " printed once.")
final class RunCommand implements Callable<Integer> {
    @Mixin
    RunOptions options;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        options.checkPortOffset();
        options.backups.check();
        LoginSettings.check(System.getenv());
        options.properties();
        InetAddress bind = options.bindAddress();
        if (options.site != null) {
            SitePorts.requireDistinct(SiteFile.read(options.site).site().settings());
        }
        Database external = options.dbUrl == null ? null : ExternalDatabase.of(options.dbUrl, System.getenv());
        Credentials credentials = options.tls.check();
        var console = new Console(spec.commandLine().getOut());
        options.tls.warnings(bind, credentials).forEach(console::notice);
        StopSignal.interruptsThisThread();
        try (DataFolder data = DataFolder.lock(options.data)) {
            LauncherLog.writeTo(data.logs());
            new Node(Path.of(System.getProperty("gantry.home")), data, options, bind, credentials, console)
                    .run(external);
        } catch (InterruptedException stopped) {
            console.say("Gantry has stopped.");
        } catch (IOException | RuntimeException e) {
            // An interrupt takes many shapes in the libraries that are at work during the start.
            if (!StopSignal.received()) {
                throw e;
            }
            console.say("Gantry has stopped.");
        }
        return ExitCode.OK;
    }
}
