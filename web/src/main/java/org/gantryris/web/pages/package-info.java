/** The beans behind the Faces pages: one for each page. */
@NullMarked
package org.gantryris.web.pages;

import org.jspecify.annotations.NullMarked;
