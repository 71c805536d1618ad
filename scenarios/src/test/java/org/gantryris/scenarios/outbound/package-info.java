/** What other systems are told, as the outbox holds it. */
package org.gantryris.scenarios.outbound;
