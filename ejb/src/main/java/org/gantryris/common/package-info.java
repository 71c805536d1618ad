/** Values and plumbing that every subject of the department shares. No use case lives here. */
@NullMarked
package org.gantryris.common;

import org.jspecify.annotations.NullMarked;
