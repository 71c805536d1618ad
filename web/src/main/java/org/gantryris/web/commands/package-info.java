/** What the pages' buttons do: each opens a dialog, or calls a use case. */
@NullMarked
package org.gantryris.web.commands;

import org.jspecify.annotations.NullMarked;
