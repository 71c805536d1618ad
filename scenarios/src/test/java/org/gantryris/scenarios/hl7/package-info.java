/** What HL7 messages do to patients, orders and reports. */
package org.gantryris.scenarios.hl7;
