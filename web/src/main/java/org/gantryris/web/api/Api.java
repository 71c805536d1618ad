package org.gantryris.web.api;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;

/** The root of all routes. */
@ApplicationPath("/api/v1")
public class Api extends Application {}
