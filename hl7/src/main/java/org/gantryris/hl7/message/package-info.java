/** HL7 version 2 messages as senders really write them, read by segment name. Knows nothing of orders or patients. */
@NullMarked
package org.gantryris.hl7.message;

import org.jspecify.annotations.NullMarked;
