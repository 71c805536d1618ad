/** Tests of the unpacked archive from outside, as its users meet it: the command, its processes and its sockets. */
package org.gantryris.server.system;
