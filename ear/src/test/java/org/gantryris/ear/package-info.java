/** Tests that run inside the deployed EAR, on WildFly and PostgreSQL. */
package org.gantryris.ear;
