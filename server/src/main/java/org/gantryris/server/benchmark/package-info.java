/** The benchmark command: a made-up department in a Gantry of its own, and the work that is timed on it. */
@NullMarked
package org.gantryris.server.benchmark;

import org.jspecify.annotations.NullMarked;
