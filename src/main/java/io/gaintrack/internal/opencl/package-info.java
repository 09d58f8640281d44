/** Banks on an OpenCL device. Only this package needs LWJGL. Not API. */
@NullMarked
package io.gaintrack.internal.opencl;

import org.jspecify.annotations.NullMarked;
