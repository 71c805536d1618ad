/** What staff do: registering, ordering and booking. */
package org.gantryris.scenarios.desk;
