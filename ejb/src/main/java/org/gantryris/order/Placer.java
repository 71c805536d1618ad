package org.gantryris.order;

import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.VisitFacts;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/**
 * Who sends a command about an order, and what they say about its patient.
 *
 * @param patient may be left out where the order is known
 */
public record Placer(Site site, @Nullable PatientFacts patient, VisitFacts visit) {}
