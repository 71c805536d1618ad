/** From the protocol to the acknowledged result. */
package org.gantryris.scenarios.clinical;
