//! Functions of extensions that we do not advertise. Programs linked with BIND_NOW need them to start.

use crate::ffi::boundary::refuse;

macro_rules! unoffered {
    ($($name:ident)+) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name() -> usize {
            refuse(stringify!($name))
        }
    )+};
}

unoffered! {
    glXAllocateMemoryNV glXBindChannelToWindowSGIX glXBindHyperpipeSGIX glXBindSwapBarrierNV glXBindSwapBarrierSGIX
    glXBindTexImageEXT glXBindVideoCaptureDeviceNV glXBindVideoDeviceNV glXBindVideoImageNV glXBlitContextFramebufferAMD
    glXChannelRectSGIX glXChannelRectSyncSGIX glXCopyBufferSubDataNV glXCopyImageSubDataNV glXCopySubBufferMESA
    glXCreateAssociatedContextAMD glXCreateAssociatedContextAttribsAMD glXCreateGLXPixmapMESA glXCushionSGI
    glXDelayBeforeSwapNV glXDeleteAssociatedContextAMD glXDestroyHyperpipeConfigSGIX glXEnumerateVideoCaptureDevicesNV
    glXEnumerateVideoDevicesNV glXFreeContextEXT glXFreeMemoryNV glXGetAGPOffsetMESA glXGetContextGPUIDAMD
    glXGetContextIDEXT glXGetCurrentAssociatedContextAMD glXGetDriverConfig glXGetGPUIDsAMD glXGetGPUInfoAMD
    glXGetMscRateOML glXGetRefreshRateSGI glXGetScreenDriver glXGetSyncValuesOML glXGetTransparentIndexSUN
    glXGetVideoDeviceNV glXGetVideoInfoNV glXGetVideoSyncSGI glXHyperpipeAttribSGIX glXHyperpipeConfigSGIX
    glXImportContextEXT glXJoinSwapGroupNV glXJoinSwapGroupSGIX glXLockVideoCaptureDeviceNV
    glXMakeAssociatedContextCurrentAMD glXNamedCopyBufferSubDataNV glXQueryChannelDeltasSGIX glXQueryChannelRectSGIX
    glXQueryContextInfoEXT glXQueryCurrentRendererIntegerMESA glXQueryCurrentRendererStringMESA glXQueryFrameCountNV
    glXQueryHyperpipeAttribSGIX glXQueryHyperpipeBestAttribSGIX glXQueryHyperpipeConfigSGIX glXQueryHyperpipeNetworkSGIX
    glXQueryMaxSwapBarriersSGIX glXQueryMaxSwapGroupsNV glXQueryRendererIntegerMESA glXQueryRendererStringMESA
    glXQuerySwapGroupNV glXQueryVideoCaptureDeviceNV glXReleaseBuffersMESA glXReleaseTexImageEXT
    glXReleaseVideoCaptureDeviceNV glXReleaseVideoDeviceNV glXReleaseVideoImageNV glXResetFrameCountNV
    glXSendPbufferToVideoNV glXSet3DfxModeMESA glXSwapBuffersMscOML glXWaitForMscOML glXWaitForSbcOML
    glXWaitVideoSyncSGI
}
