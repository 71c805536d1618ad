/** Subscriptions by rest-hook. */
@NullMarked
package org.gantryris.fhir.subscriptions;

import org.jspecify.annotations.NullMarked;
