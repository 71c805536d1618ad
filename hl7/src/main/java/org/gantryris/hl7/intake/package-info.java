/** The HL7 port: each message becomes commands, is committed with their effect, and only then is answered. */
@NullMarked
package org.gantryris.hl7.intake;

import org.jspecify.annotations.NullMarked;
