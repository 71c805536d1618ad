package org.gantryris.server;

import java.util.Map;
import org.gantryris.db.SchemaException;
import org.gantryris.server.benchmark.BenchmarkCommand;
import org.gantryris.server.platform.LaunchException;
import org.gantryris.site.file.SiteFileException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point. Whatever goes wrong in a subcommand ends as one sentence and a non-zero exit status. */
@Command(
        name = "gantry",
        description = "An open radiology information system server.",
        subcommands = {
            RunCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            VerifyCommand.class,
            MoveDatabaseCommand.class,
            CheckCommand.class,
            UserCommand.class,
            Hl7Command.class,
            WorklistCommand.class,
            DoseCommand.class,
            BenchmarkCommand.class
        })
public final class Gantry {
    // Not picocli's standard pair, whose names need the interpolation that is off to keep values as they are typed.
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Gantry() {}

    public static void main(String[] arguments) {
        LauncherLog.silence();
        int status = ExitCode.SOFTWARE;
        try {
            status = commandLine(System.getenv()).execute(arguments);
        } finally {
            StopSignal.finished(status);
        }
        System.exit(status);
    }

    static CommandLine commandLine(Map<String, String> environment) {
        var commandLine = new CommandLine(new Gantry());
        commandLine
                .getCommandSpec()
                .version("Gantry " + Gantry.class.getPackage().getImplementationVersion());
        return commandLine
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setDefaultValueProvider(new EnvironmentDefaults(environment))
                .setParameterExceptionHandler((mistake, arguments) -> {
                    CommandLine command = mistake.getCommandLine();
                    command.getErr()
                            .println(mistake.getMessage() + "; see '"
                                    + command.getCommandSpec().qualifiedName() + " --help'.");
                    return ExitCode.USAGE;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    command.getErr().println(sentence(failure));
                    return ExitCode.SOFTWARE;
                });
    }

    private static String sentence(Exception failure) {
        LauncherLog.failed(failure);
        if (failure instanceof LaunchException
                || failure instanceof SchemaException
                || failure instanceof SiteFileException) {
            return String.valueOf(failure.getMessage());
        }
        if (failure instanceof InterruptedException) {
            return "The command was stopped before it was done.";
        }
        return "Gantry failed unexpectedly: "
                + failure.toString().lines().findFirst().orElse("");
    }
}
