/** The protocol data units of PS3.8 section 9.3 and their encoding, apart from any socket. */
@NullMarked
package org.gantryris.dicom.wire.net.pdu;

import org.jspecify.annotations.NullMarked;
