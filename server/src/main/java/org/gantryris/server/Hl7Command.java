package org.gantryris.server;

import picocli.CommandLine.Command;

/** {@code gantry hl7}, which only holds its subcommand. */
@Command(name = "hl7", description = "Talk HL7 to a server.", subcommands = Hl7SendCommand.class)
final class Hl7Command {}
