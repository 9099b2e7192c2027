//! Framebuffer configurations, drawables, and presenting to X11.
