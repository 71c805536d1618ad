package org.gantryris.dicom.wire.net;

import org.gantryris.dicom.wire.data.TransferSyntax;

/** A presentation context in force, with the roles that the requestor was granted. */
public record AcceptedContext(int id, String abstractSyntax, TransferSyntax transferSyntax, boolean scu, boolean scp) {}
