/** Finds patients, exams and steps by any combination of criteria, for programs. */
@NullMarked
package org.gantryris.search;

import org.jspecify.annotations.NullMarked;
