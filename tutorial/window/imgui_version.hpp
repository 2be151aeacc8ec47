// Dear ImGui as the distributions ship it. What differs between its versions is here and only here.
#pragma once

#include <imgui.h>

#if __has_include(<backends/imgui_impl_glfw.h>)
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>
#else
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>
#endif

#if __has_include(<imgui_freetype.h>)
#include <imgui_freetype.h>
#endif

namespace lifeline::window {

/// Call between frames, after the atlas's fonts have changed. From 1.92 on ImGui sees to it.
inline void upload_fonts() {
#if IMGUI_VERSION_NUM < 19200
#if __has_include(<imgui_freetype.h>)
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.FontBuilderIO = ImGuiFreeType::GetBuilderForFreeType();
  atlas.FontBuilderFlags = ImGuiFreeTypeBuilderFlags_LightHinting;
#endif
  // Only the texture: 1.86 takes new vertex buffers to be as large as the old, and draws nothing.
  ImGui_ImplOpenGL3_NewFrame();  // Makes the rest, the first time.
  ImGui_ImplOpenGL3_DestroyFontsTexture();
  ImGui_ImplOpenGL3_CreateFontsTexture();
#endif
}

inline void begin_child(const char* id, ImVec2 size, ImGuiWindowFlags flags) {
  // The third argument is a bool up to 1.89, and flags from 1.90.
  ImGui::BeginChild(id, size, {}, flags);
}

}  // namespace lifeline::window
