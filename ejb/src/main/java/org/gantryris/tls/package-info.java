/** Certificates and keys from PEM files, and the TLS that every protocol shares. */
@NullMarked
package org.gantryris.tls;

import org.jspecify.annotations.NullMarked;
