<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-tsfile">
    <comment>Apache TsFile</comment>
    <icon name="tidescope"/>
    <glob pattern="*.tsfile"/>
    <!-- The byte of the format's version tells a TsFile from a text that begins with the same word. -->
    <magic priority="50">
      <match type="string" offset="0" value="TsFile\x03"/>
      <match type="string" offset="0" value="TsFile\x04"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-tidescope-workspace">
    <comment>Tidescope workspace</comment>
    <comment xml:lang="zh_CN">Tidescope 工作区</comment>
    <sub-class-of type="application/json"/>
    <icon name="tidescope"/>
    <glob pattern="*.tidescope"/>
  </mime-type>
</mime-info>
