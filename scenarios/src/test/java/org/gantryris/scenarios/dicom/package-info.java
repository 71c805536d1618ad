/** What modalities, archives and viewers ask and tell. */
package org.gantryris.scenarios.dicom;
