/** What the department's rules make of messages and clicks: the use cases and adapters on one real PostgreSQL, with a clock that stands still. */
package org.gantryris.scenarios;
