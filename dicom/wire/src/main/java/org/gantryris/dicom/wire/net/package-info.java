/** DICOM associations and DIMSE services over TCP: a server, and a client with a blocking API. */
@NullMarked
package org.gantryris.dicom.wire.net;

import org.jspecify.annotations.NullMarked;
