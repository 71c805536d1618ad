package org.gantryris.demo;

import org.gantryris.site.Site;

/** Fired when the demo department is there, for the adapters to add some traffic of their own. */
public record DemoFilled(Site site) {}
