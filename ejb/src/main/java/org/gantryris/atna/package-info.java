/** The audit's way to the hospital's audit repository: IHE ATNA over syslog. */
@NullMarked
package org.gantryris.atna;

import org.jspecify.annotations.NullMarked;
