/** The repairs of classic slow scan, each proposed only where its symptom is measured. */
package org.triscan.sstv.receive.path;
