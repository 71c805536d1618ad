/** What serves pages, the API and DICOMweb alike. */
@NullMarked
package org.gantryris.web;

import org.jspecify.annotations.NullMarked;
