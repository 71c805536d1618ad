/** What all pages share: dialogs, commands, parameters and the look of values. */
@NullMarked
package org.gantryris.web.faces;

import org.jspecify.annotations.NullMarked;
