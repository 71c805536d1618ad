/** Who is calling: the login of pages, and the credentials of programs. */
@NullMarked
package org.gantryris.web.access;

import org.jspecify.annotations.NullMarked;
