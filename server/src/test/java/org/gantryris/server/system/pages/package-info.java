/** What staff do in the browser. */
@NullMarked
package org.gantryris.server.system.pages;

import org.jspecify.annotations.NullMarked;
