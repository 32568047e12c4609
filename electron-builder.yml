# `npm run package` builds these targets for the system that it runs on.
appId: app.tidescope.desktop
artifactName: tidescope-${version}-${os}-${arch}.${ext}
icon: resources/icon.png
directories:
  output: release
files:
  - out/**
  - dist/**
  - resources/{icon.png,plant.tsfile}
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
  target: [tar.gz, deb, AppImage]
win:
  target: [nsis, zip]
nsis:
  oneClick: false
  # File associations need it.
  perMachine: true
mac:
  category: public.app-category.developer-tools
  target: [dmg, zip]
