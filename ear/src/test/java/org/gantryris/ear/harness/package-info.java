/** What Arquillian needs outside the server: the processes, and the one deployment. Not deployed itself. */
package org.gantryris.ear.harness;
