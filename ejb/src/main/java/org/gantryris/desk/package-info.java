/** What the front desk keeps beside orders: referrers, scanned papers, and mail to patients. */
@NullMarked
package org.gantryris.desk;

import org.jspecify.annotations.NullMarked;
