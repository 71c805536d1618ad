/** What is done around an exam for the patient's safety: protocolling, screening, and the technologist's record. */
@NullMarked
package org.gantryris.clinical;

import org.jspecify.annotations.NullMarked;
