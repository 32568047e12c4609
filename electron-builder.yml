# What `npm run package` gives to electron-builder. scripts/package.mjs adds the names of the files and of their folder,
# and the targets for Linux.
appId: app.tidescope.desktop
icon: resources/icon.png
extraMetadata:
  # By this name a Linux desktop matches the window to its launcher entry.
  desktopName: tidescope.desktop
files:
  - out/**
  - dist/**
  - resources/{icon.png,plant.tsfile}
  # The app loads none of these: the library for Node programs and its Arrow, code caches for the V8 of the Node that
  # built it, modules for musl, which Electron does not run on, and the sources and browser builds of dependencies.
  - '!dist/{library/**,bundles/*.cache}'
  - '!**/node_modules/{apache-arrow,flatbuffers}/**'
  - '!**/node_modules/**/{*-musl,musl_*}/**'
  - '!**/node_modules/**/*.{map,hh,inc,S,asm}'
  - '!**/node_modules/{@grpc/grpc-js/src,koffi/doc,koffi/lib,koffi/vendor,protobufjs/dist}/**'
asarUnpack:
  - dist/**
  - node_modules/**
  - resources/plant.tsfile
extraResources:
  - from: resources/bin
    to: bin
# Every native module comes ready-built, for Node-API.
npmRebuild: false
publish: null
fileAssociations:
  - ext: tsfile
    name: TsFile
    description: Apache TsFile
    mimeType: application/x-tsfile
    role: Viewer
  - ext: tidescope
    name: Tidescope workspace
    description: Tidescope workspace
    mimeType: application/x-tidescope-workspace
    role: Editor
electronFuses:
  runAsNode: false
  enableCookieEncryption: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true
linux:
  # The name `tidescope` is the command line's.
  executableName: tidescope-app
  category: Science
  maintainer: Tidescope maintainers
  syncDesktopName: true
  # Chromium's own texts, in the languages that the window speaks. Any other language falls back to the first.
  electronLanguages: [en-US, zh-CN, zh-TW]
appImage:
  # Otherwise its launcher entry would always pass --no-sandbox.
  executableArgs: []
win:
  target: [nsis, zip]
nsis:
  oneClick: false
  # File associations need it.
  perMachine: true
mac:
  category: public.app-category.developer-tools
  target: [dmg, zip]
