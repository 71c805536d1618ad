package org.gantryris.server;

import picocli.CommandLine.Command;

/** {@code gantry dose}, which only holds its subcommand. */
@Command(name = "dose", description = "Work with radiation dose reports.", subcommands = DoseImportCommand.class)
final class DoseCommand {}
