/** The REST API under /api/v1. Each route hands one command or query to a use case. */
@NullMarked
package org.gantryris.web.api;

import org.jspecify.annotations.NullMarked;
