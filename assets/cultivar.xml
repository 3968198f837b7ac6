<?xml version="1.0" encoding="UTF-8"?>
<!-- Both are known by their content, so that other JSON files keep their programs. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-cultivar-population">
    <comment>Cultivar population</comment>
    <sub-class-of type="text/plain"/>
    <icon name="cultivar"/>
    <magic priority="80">
      <match type="string" offset="0:64" value="&quot;cultivar-population&quot;"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-cultivar-genome">
    <comment>Cultivar genome</comment>
    <sub-class-of type="application/json"/>
    <icon name="cultivar"/>
    <glob pattern="*.json" weight="10"/>
    <magic priority="80">
      <match type="string" offset="0:64" value="&quot;cultivar-genome&quot;"/>
    </magic>
  </mime-type>
</mime-info>
