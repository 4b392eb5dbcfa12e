<Relationships><Relationship Id="1" Type="/officeDocument" Target="./a/../xl\workbook%2Exml"/></Relationships>
