/** Users, their passwords and their API tokens. */
@NullMarked
package org.gantryris.access;

import org.jspecify.annotations.NullMarked;
