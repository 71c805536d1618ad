package org.gantryris.dose;

import java.nio.ByteBuffer;

/** A dose report's data set, as it was sent. */
public record DoseObject(String sopClassUid, String sopInstanceUid, String transferSyntaxUid, ByteBuffer content) {}
